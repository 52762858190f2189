usage:
  mandatory-flags:
    desc: The workflow imports the pwcoclust package, so run it in a clone after `pip install -e ".[workflow]"`.
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
