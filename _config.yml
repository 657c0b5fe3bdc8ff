title: Inventory That Sells Itself
author: The stockeoq authors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", lib, tests, tools, benchmarks]

# Give the URL and run `make refresh`: each notebook then gets Colab and Binder buttons, and a
# first cell that installs the library there.
repository:
  url: ""
  branch: main

execute:
  # The cache does not notice a change to the library.
  execute_notebooks: force
  run_in_temp: true
  timeout: 300
  show_tb: true
  stderr_output: error

parse:
  myst_enable_extensions: [amsmath, colon_fence, dollarmath, linkify]

sphinx:
  recursive_update: true
  local_extensions:
    tools.sphinx_extension: .
  config:
    # Jupyter Book's own list, less sphinx_thebe, whose script throws an error on every page.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - sphinxcontrib.bibtex
      - sphinx-mathjax-offline
      - tools.sphinx_extension
    language: en
    # "Fig." is kept for the papers' own figures.
    numfig_format: {figure: "Figure %s."}
    # The sidebar has a search box already.
    html_theme_options: {navbar_persistent: []}
    html_context: {default_mode: auto}
    html_favicon: book/_static/favicon.svg
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [book.js]
    myst_heading_anchors: 3
    nb_render_markdown_format: myst
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    bibtex_bibfiles: [book/references.bib]
    default_role: code
    autodoc_member_order: bysource
    autodoc_typehints: none
    napoleon_attr_annotations: false
    napoleon_use_ivar: true
    napoleon_use_rtype: false
    toc_object_entries_show_parents: hide
