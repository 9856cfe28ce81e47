version: "2"

linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    errcheck:
      # Closing a file that was only read, or has been synced, loses nothing.
      exclude-functions: ["(*os.File).Close", "os.RemoveAll"]
    staticcheck:
      # avo's generators read like assembly through dot imports.
      dot-import-whitelist: &avo
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/lpabo/lpabo/_asm/emit
    revive:
      enable-default-rules: true
      rules:
        - name: dot-imports
          arguments:
            - allowed-packages: *avo

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt]
