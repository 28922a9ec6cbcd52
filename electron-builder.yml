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
publish: null
win:
  target: nsis
nsis:
  oneClick: false
  deleteAppDataOnUninstall: false
mac:
  target: dmg
  category: public.app-category.business
linux:
  target: AppImage
  category: Office
  executableName: tillbook
