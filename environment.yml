# For `conda env create -f environment.yml`. Conda supplies Python, and pip the pinned packages.
name: knapsack-workbook
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .
