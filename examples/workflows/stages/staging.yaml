regions:
  - eu
