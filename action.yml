name: Pequod
description: Proves that a change leaves Go or Java code behaving as it did, or shows an input on which it does not.
inputs:
  base:
    description: The revision to compare with. It is fetched if the clone lacks it.
    default: ${{ github.event.pull_request.base.sha || github.event.before }}
  packages:
    description: Patterns of Go packages, with spaces between.
    default: ./...
  flags:
    description: More flags for pequod diff, such as "-public -allow-unknown". They are split at white space, and nothing in them is expanded.
    default: ""
  working-directory:
    description: The folder of the Go module or the Java project.
    default: .
outputs:
  exit-code:
    description: 0 if all is proved, 1 if something is refuted, 3 if something is unknown, 2 if it could not run.
    value: ${{ steps.diff.outputs.exit-code }}
  summary:
    description: The path of the summary in Markdown, which is also added to the job's own.
    value: ${{ steps.diff.outputs.summary }}
runs:
  using: composite
  steps:
    - uses: actions/setup-go@v5
      with:
        go-version-file: ${{ github.action_path }}/go.mod
        cache: false
    - shell: bash
      run: command -v z3 || { sudo apt-get update && sudo apt-get install -y z3; }
    - id: diff
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        BASE: ${{ inputs.base }}
        PACKAGES: ${{ inputs.packages }}
        FLAGS: ${{ inputs.flags }}
      run: '"$GITHUB_ACTION_PATH/scripts/action"'
