format: jb-book
root: book/intro
parts:
  - caption: Appendices
    chapters:
      - file: book/api
