# For --software-deployment-method conda. Snakemake copies this file elsewhere, so it may name no other file;
# pwcoclust.post-deploy.sh installs the package itself. A test holds the versions to requirements.txt.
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
  - tqdm=4.70.2
  - pip
  - pip:
      - h5py==3.16.0
      - pillow==13.0.0
      - platformdirs==4.16.0
      - pyarrow==26.0.1
      - python-calamine==0.11.0
      - PyYAML==6.0.5
      - rdata==1.1.0
      - requests==2.34.2
      - typst==0.15.2
