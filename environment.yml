# All that ffddm needs to build and to run its C++ tests, from conda-forge. See docs/install.md.
name: ffddm
channels:
  - conda-forge
  - nodefaults
dependencies:
  - clangxx
  - cmake
  - ninja
  - pkg-config
  # ANTLR's tool and its runtime must be of one release.
  - antlr=4.13.1
  - antlr-cpp-runtime=4.13.1
  - cli11
  - fmt
  - gmp
  - help2man
  - libabseil
  - libedit
  - liblbfgs
  - libutf8proc
  - nlohmann_json
  - pcre2
  - tsl_robin_map
  - xxhash
  - zlib
  # For the Python package.
  - python>=3.11
  - pip
  - pybind11
  # For the tests.
  - catch2
  - jsonschema
  - swi-prolog
variables:
  CXX: clang++
