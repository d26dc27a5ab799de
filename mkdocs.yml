site_name: frpbeam
site_description: Analyse, check and design concrete beams and one-way slabs reinforced with FRP bars
use_directory_urls: false

theme:
  name: mkdocs
  highlightjs: false  # the theme would fetch it from the internet
  navigation_depth: 3
extra_css: [theme/manual.css]
hooks: [docs/theme/navigation.py]  # expands the entries of `nav` that have a *
exclude_docs: |
  *.py
  __pycache__/

# With --strict, each of these stops the build.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - Jobs:
      - tutorial.md
      - jobs/design-a-beam.md
      - jobs/check-a-beam.md
      - jobs/*.md
  - Reference:
      - beam-file.md
      - commands.md
      - loads.md
      - sections.md
      - design.md
      - schedule.md
      - drawing.md
      - many-beams.md
      - upgrading.md
      - "*.md"
  - Checking:
      - codes.md
      - The checks:
          - checks/*.md
      - korean-codes.md
      - cage.md
      - methods.md
      - assumptions.md
      - service.md
      - validation.md
  - Programming:
      - python.md
      - api.md
      - architecture.md
      - performance.md
