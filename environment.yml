# conda env create -f environment.yml && conda activate insulation && insulation lab .
name: insulation
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - numpy>=1.26
  - scipy>=1.12
  - pandas>=2.1
  - matplotlib>=3.8
  - pillow>=10.1
  - ipywidgets>=7.7
  - jupyterlab>=4.1
  - pint>=0.24.4
  - uncertainties>=3.2
  - openpyxl>=3.1
  - xlrd>=2.0.1
  - jinja2>=3.1
  - babel>=2.14
  - nbformat>=5.9
  - markdown-it-py>=3
  - mdit-py-plugins>=0.4
  - voila>=0.5.8
  - nbval>=0.11
  - pip
  - pip:
      - ht>=1.0.7
      - fluids>=1.0.27
      - chemicals>=1.3
      - latex2mathml>=3.77
      - odfdo>=3.20
      - jupyterlab-language-pack-pt-BR>=4.1.post0
      - --editable .
