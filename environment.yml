# conda env create -f environment.yml
# A test keeps this list equal to pyproject.toml's. Beyond that it is untried: CI has no conda.
name: knapsack-workbook
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - charset-normalizer>=3
  - ipykernel>=7.4
  - ipython>=9
  - jupyter_client>=8.10
  - jupyterlab>=4.7
  - latex2mathml>=3.78
  - llvmlite>=0.50
  - matplotlib>=3.11
  - nbconvert>=7.18
  - nbformat>=5.11
  - numba>=0.68
  - numpy>=2.4
  - openpyxl>=3.1
  - pandas>=3.1
  - papermill>=2.7
  - pillow>=13
  - platformdirs>=4
  - pooch>=1.9
  - pyarrow>=26
  - pyzmq>=27
  - requests>=2.34
  - scipy>=1.17
  - seaborn>=0.13
  - tqdm>=4.70
  - pip
  - pip:
      - --editable .
