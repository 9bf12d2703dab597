# shellcheck shell=bash
# What the scripts share: installing Debian packages, and configuring and building in build/.
# Nothing here changes the caller's directory, reads standard input or writes standard output.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
build_dir=$root/build
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# ANTLR's runtime links with libuuid, but its package does not depend on uuid-dev.
# A plain `cmake -B build` uses make.
library_packages=(g++ cmake make pkgconf antlr4 libantlr4-runtime-dev uuid-dev nlohmann-json3-dev
  libfmt-dev libpcre2-dev libutf8proc-dev libgmp-dev libxxhash-dev robin-map-dev libabsl-dev
  liblbfgs-dev)
build_packages=("${library_packages[@]}" ninja-build libcli11-dev libedit-dev zlib1g-dev help2man)
python_packages=(python3-dev pybind11-dev)
test_packages=("${python_packages[@]}" catch2 swi-prolog-nox python3 python3-jsonschema python3-nltk
  python3-distributed chromium firefox-esr python3-websocket graphviz lttoolbox apertium-eng-spa
  mecab mecab-ipadic-utf8 neovim)

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the given packages that are missing.
install_packages() {
  # On another system the packages are the user's to find, and CMake names what is missing.
  command -v apt-get >/dev/null || return 0
  local installed package missing=()
  installed=$(dpkg-query -W -f '${db:Status-Status}:${Package}\n' "$@" 2>/dev/null) || true
  for package in "$@"; do
    [[ $'\n'$installed$'\n' == *$'\n'"installed:$package"$'\n'* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)) && ! command -v sudo >/dev/null; then
    echo "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}"
    return 1
  fi
  echo "Installing missing packages: ${missing[*]}"
  as_root apt-get update -qq || echo "Could not update every package list; trying with what there is."
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
} </dev/null >&2

# Whether CMake has finished configuring build/, and for this checkout rather than a moved one.
is_configured() {
  local source_dir
  [[ -f $build_dir/CMakeCache.txt ]] || return 1
  [[ -f $build_dir/build.ninja || -f $build_dir/Makefile ]] || return 1
  source_dir=$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$build_dir/CMakeCache.txt")
  [[ $source_dir -ef $root ]]
}

# Takes CMake options. A build/ that is already there keeps its generator and its other settings.
configure() {
  is_configured || set -- --fresh -G Ninja "$@"
  cmake -S "$root" -B "$build_dir" "$@"
}

# Runs a command while no other of these scripts works in build/.
with_build_dir() {
  mkdir -p "$build_dir"
  (
    flock 9
    "$@" 9<&-
  ) 9<"$build_dir"
} </dev/null >&2

# Says nothing when there is nothing to do.
compile_programs() {
  local idle='Re-checking globbed|no work to do|Built target|Consolidate compiler generated'
  is_configured || configure -DFFDDM_TESTS=OFF
  cmake --build "$build_dir" --parallel "$jobs" --target ffddm_programs | sed -u -E "/$idle/d"
}

compile_everything() {
  configure -DFFDDM_TESTS=ON -DFFDDM_PYTHON=ON -DPython3_EXECUTABLE=/usr/bin/python3 \
    ${FFDDM_WERROR:+"-DFFDDM_WERROR=$FFDDM_WERROR"}
  cmake --build "$build_dir" --parallel "$jobs"
}

build_programs() {
  install_packages "${build_packages[@]}"
  with_build_dir compile_programs
}

build_everything() {
  install_packages "${build_packages[@]}" "${test_packages[@]}"
  with_build_dir compile_everything
}


# build_sanitized NAME SANITIZERS [TARGET...] builds in build-NAME/, which becomes $build_dir.
# $optimisation is the level, 1 by default.
build_sanitized() {
  install_packages "${build_packages[@]}" "${test_packages[@]}" clang libclang-rt-dev llvm
  build_dir=$root/build-$1
  # The sanitizers make frames several times as large, and the solver may go 2,000 deep.
  ulimit -S -s 32768
  with_build_dir configure -DCMAKE_CXX_COMPILER=clang++ -DFFDDM_SANITIZE="$2" -DFFDDM_INSTALL=OFF \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="-O${optimisation:-1} -gline-tables-only" \
    -DFFDDM_STATIC_LIBRARIES=OFF -DFFDDM_PRECOMPILE=ON
  shift 2
  with_build_dir cmake --build "$build_dir" --parallel "$jobs" --target "${@:-all}"
}
