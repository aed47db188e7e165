# All that ibstab needs, without root. ./run makes this environment in .conda if it has to.
name: ibstab
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - meson
  - ninja
  - pkg-config
  - arpack
  - fftw
  - gsl
  - libiconv
  - libnetcdf
  - muparser
  - gnuplot
  - python
  - numpy
  - pip
  - meson-python
