regions:
  - eu
  - us
