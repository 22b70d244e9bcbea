# Runs the tests natively on each system, makes the packages, and uses each of those on its own system. It publishes nothing.
name: platforms

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, library: libbezkit.so, command: bezkit }
          - { runner: ubuntu-24.04-arm, library: libbezkit.so, command: bezkit }
          - { runner: windows-2022, library: bezkit.dll, command: bezkit.exe }
          - { runner: macos-15, library: libbezkit.dylib, command: bezkit }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    env:
      BEZKIT_LIBRARY: ${{ github.workspace }}/target/release/${{ matrix.library }}
      BEZKIT_COMMAND: ${{ github.workspace }}/target/release/${{ matrix.command }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 8.0.x
      # A newer SDK would have to download its references for .NET 8.
      - run: dotnet new globaljson --sdk-version 8.0.100 --roll-forward latestFeature
      - name: Rust, C and C++
        run: |
          cargo test --locked
          cargo test --locked --test c cpp_ -- --ignored
          cargo build --locked --release
      - name: Python, and the command's files
        run: |
          python -m pip install ./python pytest scipy
          python -m pytest python/tests
          python -m pytest tests/platforms/test_files.py
      - name: .NET
        run: dotnet run --project dotnet/Tests -c Release -f net8.0 -p:TargetFrameworks=net8.0
      - name: .NET Framework
        if: runner.os == 'Windows'
        run: dotnet run --project dotnet/Tests -c Release -f net48

  package:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
      - run: |
          sudo apt-get update
          sudo apt-get install -y gcc-aarch64-linux-gnu gcc-mingw-w64-x86-64-win32 mono-devel python3-venv
          tools/package dist
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: dist

  use:
    needs: package
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, platform: linux-x86_64 }
          - { runner: ubuntu-24.04-arm, platform: linux-aarch64 }
          - { runner: windows-2022, platform: windows-x86_64 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: packages
          path: dist
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 8.0.x
      # A newer SDK would have to download its references for .NET 8.
      - run: dotnet new globaljson --sdk-version 8.0.100 --roll-forward latestFeature
      - name: The archive
        run: |
          cmake -E tar xf dist/bezkit-*-"$PLATFORM".*
          mv bezkit-*-"$PLATFORM" prefix
          export PATH="$PWD/prefix/bin:$PATH"
          bezkit reduce samples/vase.stp -o expected.stp --degree 3 --tolerance 0.001
          cmake -S examples/find_package -B user -DCMAKE_PREFIX_PATH="$GITHUB_WORKSPACE/prefix" \
            -DCMAKE_RUNTIME_OUTPUT_DIRECTORY_RELEASE="$GITHUB_WORKSPACE/user" -DCMAKE_BUILD_TYPE=Release
          cmake --build user --config Release
          user/convert samples/vase.stp archive.stp
          cmp archive.stp expected.stp
      - name: The wheel
        run: |
          python -m pip install numpy cffi
          python -m pip install --no-index --find-links dist bezkit
          python -c 'import bezkit; bezkit.convert("samples/vase.stp", 3, 0.001).save("wheel.stp")'
          cmp wheel.stp expected.stp
      - name: The NuGet package
        run: |
          cp -r dotnet/examples/Convert "$RUNNER_TEMP"
          dotnet restore "$RUNNER_TEMP/Convert" --source "$GITHUB_WORKSPACE/dist" -p:TargetFrameworks=net8.0
          dotnet run --project "$RUNNER_TEMP/Convert" --no-restore --framework net8.0 -- samples/vase.stp nuget.stp
          cmp nuget.stp expected.stp
