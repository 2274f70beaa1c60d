# Binder prefers this file to the one at the top. It has no pins, with which pip would replace Binder's own JupyterLab.
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - pip:
      - -e ..
