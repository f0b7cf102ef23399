# For scripts/build-docs.
site_name: exact4
theme: { name: readthedocs, highlightjs: false, navigation_depth: 3 }
use_directory_urls: false
validation: { links: { anchors: warn } }
exclude_docs: docs/site.yml
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [bindings/python]
          options: { show_source: false, show_if_no_docstring: true, filters: ["!^_[^_]"], merge_init_into_class: true, docstring_style: null }
nav:
  - README.md
  - Tutorials: [docs/rays.md, docs/meshing.md, docs/machining.md, docs/contact.md, docs/debugging.md]
  - Commands:
      [docs/commands.md, docs/searching.md, docs/meshes.md, docs/validation.md, docs/solids.md, docs/collisions.md,
       docs/algebra.md, docs/check.md]
  - Files: [docs/formats.md, docs/certificates.md]
  - Libraries: [docs/python.md, python-reference.md, docs/library.md, docs/numbers.md, docs/gpu.md, cpp-reference.md, docs/limits.md]
  - How it works: [docs/exactness.md, docs/architecture.md, docs/methods.md, docs/paper.md, docs/benchmarks.md, docs/glossary.md]
  - The project: [CONTRIBUTING.md, docs/testing.md, CHANGELOG.md]
