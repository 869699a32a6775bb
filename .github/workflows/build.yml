name: build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  firmware:
    # nanoFramework's project system runs under Visual Studio's MSBuild, so this needs Windows.
    runs-on: windows-2022
    env:
      # It carries the metadata processor 3.0.100, which writes assemblies for the v1 runtime.
      NANOFRAMEWORK_EXTENSION: v2022.14.1.5
    steps:
      - uses: actions/checkout@v4
      # The nanobuild action does the same copy, but cannot be pinned to a toolchain: it takes the newest release,
      # or by default the v2 preview, since it reads its own usePreview of "false" as true.
      - name: Install the pinned nanoFramework project system
        shell: pwsh
        run: |
          $releases = 'https://github.com/nanoframework/nf-Visual-Studio-extension/releases/download'
          $archive = "$env:RUNNER_TEMP\extension.zip"
          Invoke-WebRequest "$releases/$env:NANOFRAMEWORK_EXTENSION/nanoFramework.Tools.VS2022.Extension.vsix" -OutFile $archive
          Expand-Archive -LiteralPath $archive -DestinationPath "$env:RUNNER_TEMP\extension"
          $studio = & "${env:ProgramFiles(x86)}\Microsoft Visual Studio\Installer\vswhere.exe" -latest -property installationPath
          Copy-Item -Path "$env:RUNNER_TEMP\extension\`$MSBuild\nanoFramework" -Destination "$studio\MSBuild" -Recurse
      - uses: microsoft/setup-msbuild@v2
      - uses: nuget/setup-nuget@v2
      - name: Restore the nanoFramework packages
        shell: cmd
        run: >
          nuget restore firmware\Updatable\packages.config -PackagesDirectory packages &&
          nuget restore tests\Ceibo.Portable.Tests\packages.config -PackagesDirectory packages
      - name: Build the single image and the release for the loader
        run: msbuild firmware/Updatable/Ceibo.Updatable.nfproj -p:Configuration=Release
      - name: Refuse assemblies for nanoFramework v2
        shell: bash
        run: if grep -l NFMRK2 firmware/bin/Release/*.bin; then exit 1; fi
      - name: Build the portable tests for the device
        run: msbuild tests/Ceibo.Portable.Tests/Ceibo.Portable.Tests.nfproj -p:Configuration=Release
      - name: Build the device benchmarks
        run: msbuild tests/Ceibo.DeviceBenchmarks/Ceibo.DeviceBenchmarks.nfproj -p:Configuration=Release
      - uses: actions/upload-artifact@v4
        with:
          name: ceibo-firmware
          path: |
            firmware/bin/Release/Ceibo.Firmware.bin
            firmware/bin/Release/Ceibo.Updatable.bin
          if-no-files-found: error

  firmware-with-the-sdk:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet build firmware/Image.proj

  desktop:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages, as root.
    container: debian:bookworm
    steps:
      - run: apt-get update && apt-get install --yes --no-install-recommends bzip2 ca-certificates curl git libicu72
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      # .ci/run gets actionlint from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run
