version: "2"

linters:
  default: standard
  enable: [depguard, errorlint, gocritic, lll, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    lll:
      line-length: 120
      tab-width: 4
    gocritic:
      enabled-checks: [initClause]
    # The storeys of docs/architecture.md. Each may import itself and those below.
    # Tests may import anything.
    depguard:
      rules:
        1-base:
          files:
            - "${config-path}/internal/base/**"
            - "!$test"
          list-mode: lax
          deny: &module
            - pkg: github.com/lpabo/lpabo
              desc: it is not on this storey or below
          allow:
            - github.com/lpabo/lpabo/internal/base
        2-linalg:
          files:
            - "${config-path}/cholesky/**"
            - "${config-path}/internal/linalg/**"
            - "!$test"
          list-mode: lax
          deny: *module
          allow:
            - github.com/lpabo/lpabo/internal/base
            - github.com/lpabo/lpabo/cholesky
            - github.com/lpabo/lpabo/internal/linalg
        3-model:
          files:
            - "${config-path}/lp/**"
            - "${config-path}/internal/model/**"
            - "!$test"
          list-mode: lax
          deny: *module
          allow:
            - github.com/lpabo/lpabo/internal/base
            - github.com/lpabo/lpabo/cholesky
            - github.com/lpabo/lpabo/internal/linalg
            - github.com/lpabo/lpabo/lp$
            - github.com/lpabo/lpabo/internal/model
        4-text:
          files:
            - "${config-path}/mps/**"
            - "${config-path}/lpformat/**"
            - "${config-path}/internal/text/**"
            - "!$test"
          list-mode: lax
          deny: *module
          allow:
            - github.com/lpabo/lpabo/internal/base
            - github.com/lpabo/lpabo/cholesky
            - github.com/lpabo/lpabo/internal/linalg
            - github.com/lpabo/lpabo/lp$
            - github.com/lpabo/lpabo/internal/model
            - github.com/lpabo/lpabo/mps
            - github.com/lpabo/lpabo/lpformat
            - github.com/lpabo/lpabo/internal/text
        5-proof:
          files:
            - "${config-path}/internal/proof/**"
            - "!$test"
          list-mode: lax
          deny: *module
          allow:
            - github.com/lpabo/lpabo/internal/base
            - github.com/lpabo/lpabo/cholesky
            - github.com/lpabo/lpabo/internal/linalg
            - github.com/lpabo/lpabo/lp$
            - github.com/lpabo/lpabo/internal/model
            - github.com/lpabo/lpabo/mps
            - github.com/lpabo/lpabo/lpformat
            - github.com/lpabo/lpabo/internal/text
            - github.com/lpabo/lpabo/internal/proof
        6-method:
          files:
            - "${config-path}/presolve/**"
            - "${config-path}/postsolve/**"
            - "${config-path}/ipm/**"
            - "${config-path}/internal/method/**"
            - "!$test"
          list-mode: lax
          deny: *module
          allow:
            - github.com/lpabo/lpabo/internal/base
            - github.com/lpabo/lpabo/cholesky
            - github.com/lpabo/lpabo/internal/linalg
            - github.com/lpabo/lpabo/lp$
            - github.com/lpabo/lpabo/internal/model
            - github.com/lpabo/lpabo/mps
            - github.com/lpabo/lpabo/lpformat
            - github.com/lpabo/lpabo/internal/text
            - github.com/lpabo/lpabo/internal/proof
            - github.com/lpabo/lpabo/presolve
            - github.com/lpabo/lpabo/postsolve
            - github.com/lpabo/lpabo/ipm
            - github.com/lpabo/lpabo/internal/method
        7-face:
          files:
            - "${config-path}/api/**"
            - "${config-path}/internal/face/**"
            - "!$test"
          list-mode: lax
          deny: *module
          allow:
            - github.com/lpabo/lpabo/internal/base
            - github.com/lpabo/lpabo/cholesky
            - github.com/lpabo/lpabo/internal/linalg
            - github.com/lpabo/lpabo/lp$
            - github.com/lpabo/lpabo/internal/model
            - github.com/lpabo/lpabo/mps
            - github.com/lpabo/lpabo/lpformat
            - github.com/lpabo/lpabo/internal/text
            - github.com/lpabo/lpabo/internal/proof
            - github.com/lpabo/lpabo/presolve
            - github.com/lpabo/lpabo/postsolve
            - github.com/lpabo/lpabo/ipm
            - github.com/lpabo/lpabo/internal/method
            - github.com/lpabo/lpabo/api
            - github.com/lpabo/lpabo/internal/face
        8-pipeline:
          files:
            - "${config-path}/internal/pipeline/**"
            - "!$test"
          list-mode: lax
          deny: *module
          allow:
            - github.com/lpabo/lpabo/internal/base
            - github.com/lpabo/lpabo/cholesky
            - github.com/lpabo/lpabo/internal/linalg
            - github.com/lpabo/lpabo/lp$
            - github.com/lpabo/lpabo/internal/model
            - github.com/lpabo/lpabo/mps
            - github.com/lpabo/lpabo/lpformat
            - github.com/lpabo/lpabo/internal/text
            - github.com/lpabo/lpabo/internal/proof
            - github.com/lpabo/lpabo/presolve
            - github.com/lpabo/lpabo/postsolve
            - github.com/lpabo/lpabo/ipm
            - github.com/lpabo/lpabo/internal/method
            - github.com/lpabo/lpabo/api
            - github.com/lpabo/lpabo/internal/face
            - github.com/lpabo/lpabo/internal/pipeline
        9-library:
          files:
            - "${config-path}/*.go"
            - "${config-path}/plot/**"
            - "!$test"
          list-mode: lax
          deny: *module
          allow:
            - github.com/lpabo/lpabo/internal/base
            - github.com/lpabo/lpabo/cholesky
            - github.com/lpabo/lpabo/internal/linalg
            - github.com/lpabo/lpabo/lp$
            - github.com/lpabo/lpabo/internal/model
            - github.com/lpabo/lpabo/mps
            - github.com/lpabo/lpabo/lpformat
            - github.com/lpabo/lpabo/internal/text
            - github.com/lpabo/lpabo/internal/proof
            - github.com/lpabo/lpabo/presolve
            - github.com/lpabo/lpabo/postsolve
            - github.com/lpabo/lpabo/ipm
            - github.com/lpabo/lpabo/internal/method
            - github.com/lpabo/lpabo/api
            - github.com/lpabo/lpabo/internal/face
            - github.com/lpabo/lpabo/internal/pipeline
            - github.com/lpabo/lpabo$
            - github.com/lpabo/lpabo/plot
        10-programs:
          files:
            - "${config-path}/benchmarks/**"
            - "${config-path}/cmd/**"
            - "${config-path}/internal/cli/**"
            - "!$test"
          list-mode: lax
          deny: *module
          allow:
            - github.com/lpabo/lpabo/internal/base
            - github.com/lpabo/lpabo/cholesky
            - github.com/lpabo/lpabo/internal/linalg
            - github.com/lpabo/lpabo/lp$
            - github.com/lpabo/lpabo/internal/model
            - github.com/lpabo/lpabo/mps
            - github.com/lpabo/lpabo/lpformat
            - github.com/lpabo/lpabo/internal/text
            - github.com/lpabo/lpabo/internal/proof
            - github.com/lpabo/lpabo/presolve
            - github.com/lpabo/lpabo/postsolve
            - github.com/lpabo/lpabo/ipm
            - github.com/lpabo/lpabo/internal/method
            - github.com/lpabo/lpabo/api
            - github.com/lpabo/lpabo/internal/face
            - github.com/lpabo/lpabo/internal/pipeline
            - github.com/lpabo/lpabo$
            - github.com/lpabo/lpabo/plot
            - github.com/lpabo/lpabo/internal/cli
            - github.com/lpabo/lpabo/benchmarks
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
