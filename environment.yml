# conda env create --file environment.yml, from this folder. A test holds the versions to requirements.txt.
name: pwcoclust
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python=3.11
  - numpy=2.4.6
  - scipy=1.17.1
  - numba=0.68.1
  - llvmlite=0.50.0
  - pandas=3.1.2
  - scikit-learn=1.9.1
  - matplotlib=3.11.2
  - joblib=1.6.0
  - snakemake=9.27.2
  - pytest=9.2.0
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable .
