name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install a virtual screen and software OpenGL
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq xvfb xdotool libegl1 libgl1 libgl1-mesa-dri libglx-mesa0 libosmesa6
      - run: python -m pip install -e ".[test]"
      - run: python -m pytest -n auto -m ""

  webots:
    name: The doctor and the worlds in real Webots
    if: github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    container: cyberbotics/webots:R2025a-ubuntu22.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      # The image's own Python is too old. xvfb-run needs xauth.
      - run: apt-get update -qq && apt-get install -y -qq python3-pip xauth
      - run: python3 -m pip install uv && uv venv --python 3.11 && uv pip install ".[ode]"
      - run: .venv/bin/gait-opt doctor
      - name: Open the worlds headless, for the NAO and for the example humanoid
        if: ${{ !cancelled() }}
        run: PATH="$PWD/.venv/bin:$PATH" xvfb-run --auto-servernum bash .github/open_worlds.sh webots
