# For a tag such as v0.3.0: runs the tests, builds the files on each system, and gathers them in a draft release.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  linux:
    runs-on: ubuntu-latest
    container: rust:bookworm
    strategy:
      matrix:
        job: [checks, files]
    steps:
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
      - run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          scripts/debian-packages python3-venv
          rustup component add clippy rustfmt
          rustup target add aarch64-unknown-linux-gnu wasm32-unknown-unknown
      - if: matrix.job == 'checks'
        run: .ci/run
      - if: matrix.job == 'files'
        run: scripts/release dist x86_64-unknown-linux-gnu aarch64-unknown-linux-gnu sdist pages
      - if: matrix.job == 'files'
        uses: actions/upload-artifact@v4
        with:
          name: linux
          path: dist

  native:
    strategy:
      matrix:
        system: [macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    env:
      PYTHON: python
    steps:
      # Some licences and READMEs are links, and tests compare bytes.
      - run: git config --global core.symlinks true && git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup update stable
      # The command's own tests compare it with GNU's tools. Here the wheel's tests and scripts/release try it.
      - run: cargo test --locked --workspace --exclude igla-cli
      - run: scripts/release dist
      - run: |
          python -m pip install --upgrade pip
          python -m pip install --group test dist/*.whl
          python -m pytest
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: dist

  draft:
    if: github.ref_type == 'tag'
    needs: [linux, native]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sort --key=2 ./*/SHA256SUMS >SHA256SUMS
          rm ./*/SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --title "igla ${GITHUB_REF_NAME#v}" ./*/* SHA256SUMS
