# `mkdocs build` writes the manual into site/, and `mkdocs serve` shows it. Both need the docs extra.
site_name: woodfem
site_description: Timber walls and buildings, nail by nail, on OpenSees
strict: true
use_directory_urls: false # So that site/index.html opens without a server.
exclude_docs: |
  *.py
  __pycache__/
hooks:
  - docs/site_hooks.py
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # Its fonts would come from the network.
  palette:
    primary: brown
    accent: deep orange
  features: [navigation.sections, navigation.footer, content.code.copy, toc.follow]
extra_css:
  - site.css
markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

nav:
  - Home: index.md
  - Learn:
      - tutorial.md
      - tutorial-record.md
      - tutorial-house.md
      - gallery.md
  - Structures:
      - buildings.md
      - framing.md
      - traditional.md
      - light-frames.md
      - diaphragms.md
      - clt.md
      - fasteners.md
      - laws.md
  - Analysis and design:
      - earthquakes.md
      - motions.md
      - records.md
      - design.md
      - house-checks.md
      - studies.md
      - opensees.md
  - Output:
      - results.md
      - long-runs.md
      - pictures.md
      - paraview.md
  - Reference:
      - Model files: model-file.md
      - Commands: commands.md
      - Python reference: api.md
      - glossary.md
  - Background:
      - theory.md
      - engines.md
      - validation.md
      - performance.md
      - architecture.md
