# conda env create --file environment.yml. What conda-forge lacks at our pins comes from pip.
name: pwcoclust
channels:
  - conda-forge
dependencies:
  - python=3.11
  - numpy=2.4.6
  - scipy=1.17.1
  - llvmlite=0.50.0
  - scikit-learn=1.9.1
  - joblib=1.6.0
  - pip
  - pip:
      - numba==0.68.1
      - pandas==3.1.2
      - matplotlib==3.11.2
      - snakemake==9.27.2
      - pytest==9.2.0
      - --requirement requirements.txt
      - --editable .
