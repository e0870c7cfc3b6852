#!/usr/bin/env bash
# The launcher, and the emulators under programs that were written for real radios.
set -euo pipefail
trap 'echo "failed at line $LINENO" >&2' ERR

emulate=$(dirname "$(readlink -f "$0")")/../emulate
work=$(mktemp -d "${TMPDIR:-/tmp}/lowcrest test.XXXXXX")
child=
trap '[[ -z $child ]] || kill "$child" 2>/dev/null; rm -rf "$work"' EXIT
cd "$work"

prints() {
    local output
    output=$("${@:2}" 2>&1) || true
    [[ $output == *"$1"* ]] || { echo "no '$1' in: $output" >&2 && return 1; }
}

exits() {
    local status=0
    "${@:2}" || status=$?
    ((status == $1))
}

await() {
    for _ in {1..500}; do
        if "$@"; then return; fi
        sleep 0.02
    done
    return 1
}

hackrf_info_lists_both() {
    "$emulate" hackrf_info >info
    [[ $(grep -cE '^Serial number: 0{31}[12]$' info) == 2 ]]
    prints "No HackRF boards found" "$emulate" --set devices=0 hackrf_info
    prints "Access denied" "$emulate" --set permission=denied hackrf_info
}

# A constant 32 + 32j is -9 dBFS, so it should arrive at -17.
hackrf_transfer_goes_both_ways() {
    local from
    head -c 262144 /dev/zero | tr '\0' ' ' >carrier
    for from in 1 2; do
        "$emulate" --air "air $from" hackrf_transfer -d "$from" -t carrier -R -f 915300000 -s 2000000 -x 0 &
        child=$!
        await grep -qs "hackrf$from burst" "air $from/events.log"
        "$emulate" --air "air $from" hackrf_transfer -d $((3 - from)) -r heard -f 915000000 -s 2000000 \
            -l 16 -g 20 -n 131072
        kill "$child"
        wait "$child" || true
        child=
        od -An -v -td1 -w2000 heard | awk '
            { power = 0; for (n = 1; n <= NF; n++) power += $n * $n; if (power > top) top = power }
            END { dbfs = 10 * log(top / 1000 / 128 ^ 2) / log(10); exit dbfs < -17.5 || dbfs > -16.5 }'
        [[ $(grep "hackrf$from mode" "air $from/events.log" | tail -1) == *off ]]
    done
}

soapy_probes_every_kind() {
    local probe=(SoapySDRUtil --probe=driver=emulated)
    prints "Full-duplex: NO" "$emulate" "${probe[@]}"
    prints "CS16 [full-scale=2048]" "$emulate" SoapySDRUtil --probe=driver=emulated,serial=2,kind=full
    prints "1 Rx, 0 Tx" "$emulate" SoapySDRUtil --probe=driver=emulated,kind=rx-only
    prints "2022.09.1-emulated" "$emulate" SoapySDRUtil --probe=driver=hackrf
    prints "factories... emulated, hackrf, plutosdr, remote, rtlsdr"$'\n' "$emulate" SoapySDRUtil --info
    prints "not found" "$emulate" --set devices=0 "${probe[@]}"
    prints "permission denied" "$emulate" --set permission=denied "${probe[@]}"
}

launcher_is_transparent() {
    local air signal
    [[ $(echo "a  b" | "$emulate" cat) == "a  b" ]]
    exits 7 "$emulate" sh -c 'exit 7'
    exits 127 "$emulate" ./no-such-command
    air=$("$emulate" printenv LOWCREST_AIR)
    [[ -n $air && ! -e $air ]]
    set -m # or the launcher would start with Ctrl-C ignored
    for signal in INT TERM; do
        "$emulate" sh -c "trap 'exit 9' $signal; touch $signal; while sleep 0.02; do :; done" &
        child=$!
        await test -e "$signal"
        kill -s "$signal" "$child"
        exits 9 wait "$child"
        child=
    done
}

bad_settings_are_refused() {
    local setting
    for setting in colour=red snr=loud snr= overrun=1:0 timeouts=2 devices=0.5; do
        prints "bad setting '$setting'" "$emulate" --set "$setting" true
    done
    exits 2 "$emulate" --set colour=red true
    exits 2 "$emulate"
    prints "bad setting" "$emulate" env LOWCREST_EMULATE=colour=red hackrf_info
}

"$1"
