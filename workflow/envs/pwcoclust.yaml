# For --software-deployment-method conda. Snakemake copies this file elsewhere, so it may name no other file;
# the scripts take the package itself from their own clone. A test holds the versions to requirements.txt.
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
      - h5py==3.16.0
      - igraph==1.0.0
      - Jinja2==3.1.6
      - jsonschema==4.26.0
      - matplotlib==3.11.2
      - numba==0.68.1
      - pandas==3.1.2
      - pillow==13.0.0
      - platformdirs==4.16.0
      - pyarrow==26.0.1
      - pyreadstat==1.3.8
      - python-calamine==0.11.0
      - PyYAML==6.0.5
      - rdata==1.1.0
      - requests==2.34.2
      - tqdm==4.70.2
      - typst==0.15.2
