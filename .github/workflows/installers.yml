# Builds the installers from a tag such as v0.2.0. docs/releasing.md lists the variables and secrets, all optional.
name: Installers

on:
  push:
    tags: ['v*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, platform: win, app: release/win-unpacked/Tillbook.exe }
          - { os: macos-latest, platform: mac, app: release/mac-arm64/Tillbook.app/Contents/MacOS/Tillbook }
          - { os: ubuntu-latest, platform: linux, app: release/linux-unpacked/tillbook }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - name: Check that the tag is the version in package.json
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - run: npm ci

      - name: Build the installer
        env:
          PLATFORM: ${{ matrix.platform }}
          UPDATE_FEED: ${{ vars.UPDATE_FEED }}
          MAC_IDENTITY: ${{ vars.MAC_IDENTITY }}
          CERTIFICATE: ${{ secrets[format('{0}_CERTIFICATE', matrix.platform)] }}
          CSC_KEY_PASSWORD: ${{ secrets[format('{0}_CERTIFICATE_PASSWORD', matrix.platform)] }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ secrets.APPLE_APP_SPECIFIC_PASSWORD }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
        run: |
          flags=("--$PLATFORM" --publish never)
          if [[ -n $UPDATE_FEED ]]; then
            [[ $UPDATE_FEED == https://* ]] || { echo 'UPDATE_FEED must begin with https://'; exit 1; }
            flags+=(-c.publish.provider=generic "-c.publish.url=$UPDATE_FEED")
          fi
          if [[ -n $CERTIFICATE ]]; then export CSC_LINK=$CERTIFICATE; fi
          if [[ $PLATFORM == mac && -n $CERTIFICATE ]]; then flags+=("-c.mac.identity=${MAC_IDENTITY:?}"); fi
          npm run package -- "${flags[@]}"

      - name: Check the Mac app's signature
        if: matrix.platform == 'mac'
        run: for app in release/mac*/Tillbook.app; do codesign --verify --deep --strict "$app"; done
      - name: Let Chromium's sandbox start on Ubuntu
        if: matrix.platform == 'linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Start the packaged app and make one sale
        env:
          TILLBOOK_APP: ${{ github.workspace }}/${{ matrix.app }}
        run: ${{ matrix.platform == 'linux' && 'xvfb-run --auto-servernum' || '' }} npm test -- packaged.spec "makes one sale"

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          if-no-files-found: error
          path: |
            release/Tillbook-*
            release/latest*.yml

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
          path: installers
      - name: Attach the installers to a draft release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" installers/* --repo "$GITHUB_REPOSITORY" --draft --verify-tag --generate-notes
