# shellcheck shell=bash
# Installs what the project needs: Debian packages, and Python packages in virtual environments.

# shellcheck disable=SC2034 # The scripts that source this file read the lists.
{
  build_packages=(gcc g++ cmake ninja-build minizinc libgecode-dev libfftw3-dev liblbfgs-dev
    libyajl-dev libcsv-dev)
  test_packages=(libcunit1-dev python3-pytest python3-venv flatzinc pkgconf git dpkg-dev file
    patchelf)
  bench_packages=(python3-venv flatzinc coinor-cbc time)
  lint_packages=(clang clang-format clang-tidy libclang-rt-dev shellcheck)
  arm64_packages=(gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user)
  windows_packages=(gcc-mingw-w64-x86-64-win32 wine64 wine)
}

# Prints the command's output only when it fails, and never on standard output.
quietly() {
  local output
  if ! output=$("$@" 2>&1); then
    echo "$output" >&2
    return 1
  fi
}

# Installs those of the named packages that are missing. Without apt it only lists them.
install_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system. Install its counterparts of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  if ((${#missing[@]} == 0)); then
    return
  fi
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing: ${missing[*]}" >&2
  quietly "${as_root[@]}" apt-get update -qq
  quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# install_venv DIR REQUIREMENTS...: makes sure that the virtual environment DIR has these packages.
install_venv() {
  local venv=$1 python=/usr/bin/python3
  shift
  if [[ -e $venv/requirements.txt ]] && ! grep -qvxFf "$venv/requirements.txt" "$@"; then
    return
  fi
  # Debian's interpreter has the venv module that we install; another one on PATH may not.
  [[ -x $python ]] || python=python3
  echo "Installing Python packages into $venv" >&2
  quietly "$python" -m venv "$venv" &&
    quietly "$venv/bin/pip" install --disable-pip-version-check "${@/#/--requirement=}" &&
    cat "$@" >"$venv/requirements.txt"
}
