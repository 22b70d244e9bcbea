# Sourced by the steps that check the message of a failure.

# Runs the command that follows, which must fail and say the words $1. CMake breaks its lines anywhere.
refuses() {
    local output
    ! output=$("${@:2}" 2>&1) && [[ $(tr -s ' \r\n' ' ' <<<"$output") == *"$1"* ]] && return
    echo "Expected a failure with '$1', but got: $output" >&2
    return 1
}
