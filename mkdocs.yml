site_name: gait-opt
site_description: Find fast, stable walking gaits for the NAO humanoid, or your own biped.
use_directory_urls: false # So that the site also opens from a folder.
exclude_docs: /tools/
hooks: [docs/tools/generated.py]
watch: [README.md, CONTRIBUTING.md, configs, examples, gait_opt]

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_section_style: list
            filters: ["!^_", "!^(content|prepared)$"]
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            show_root_full_path: false
            show_root_heading: true
            show_source: false

markdown_extensions:
  - pymdownx.superfences
  - toc: {permalink: true}

validation: {omitted_files: warn, unrecognized_links: warn, anchors: warn}

nav:
  - Start:
      - Overview: index.md
      - tutorial.md
      - glossary.md
  - Find a gait: [runs.md, configuration.md, steering.md, humanoids.md, robots.md, webots.md, mock.md]
  - Use a gait: [outputs.md]
  - Write Python: [python.md, families.md, examples.md]
  - Do research: [method.md, corco.md, cec-suites.md, studies.md, results.md, results-humanoids.md, results-paper.md, results-cec.md]
  - Look up: [config-keys.md, parameters.md, api.md, upgrading.md]
  - Contribute: [contributing.md, architecture.md]
