appId: app.tillbook.desktop
productName: Tillbook
directories:
  output: release
  buildResources: resources/icons
# Everything is bundled into out/, so the package carries no node_modules.
files:
  - out/**
  - resources/icons/icon.png
  - resources/fonts/*.txt
  - '!node_modules'
npmRebuild: false
icon: resources/icons/icon.png
electronLanguages: [en, en-US, en-GB, vi]
# Nothing is uploaded, and the app has no feed of updates unless the publisher names one. See docs/releasing.md.
publish: null
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
# The packaged app runs only its own archive, and cannot be made to act as a plain Node.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
win:
  target: nsis
nsis:
  oneClick: false
  deleteAppDataOnUninstall: false
mac:
  # Updates are installed from the zip.
  target:
    - { target: dmg, arch: [arm64, x64] }
    - { target: zip, arch: [arm64, x64] }
  # An ad hoc signature, without which a Mac with Apple silicon will not start the app.
  identity: '-'
  category: public.app-category.business
linux:
  target: AppImage
  category: Office
  executableName: tillbook
