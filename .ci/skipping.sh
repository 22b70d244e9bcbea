# Sourced by the steps that need something which a checkout may lack.

export corpus=../shared/corpus

# Says what the step leaves out and why, and records that for the summary of .ci/run.
skip() {
    echo "SKIPPED in ${0##*/}: $1" | tee --append "${BEZKIT_SKIPPED:-/dev/null}"
}

# The corpus belongs to other people, so it lies beside the checkout or nowhere. Only the folder ../shared is looked
# for: where that exists, a missing file must fail the step, or a damaged corpus would pass unnoticed.
has_corpus() {
    [[ -e ../shared || -L ../shared ]] && return
    skip "the checks on the corpus, because there is no folder ../shared"
    return 1
}
