version: "2"
linters:
  default: standard
  enable: [bodyclose, errorlint, exhaustive, gocritic, misspell, nilerr, nolintlint, predeclared, revive, unconvert, unparam, wastedassign]
  settings:
    errcheck:
      # These return the diagnostic that they have already recorded, for chaining.
      exclude-functions:
        - (*github.com/thetis-lp/thetis/lang/diag.Diagnostic).Hintf
        - (*github.com/thetis-lp/thetis/lang/diag.Diagnostic).Suggest
        - (*github.com/thetis-lp/thetis/lang/internal/check.checker).errorf
    exhaustive:
      default-signifies-exhaustive: true
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # There, converting a product to its own type forbids fusing it with a sum.
      - path: runtime/internal/vector/
        linters: [unconvert]
      - path: _test\.go
        linters: [errcheck]
        text: "(Close|RemoveAll)"
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
