# Sourced by the steps that use the packages in target/dist, which .ci/run makes for them. It unpacks each archive into
# $scratch/PLATFORM, and prepares Wine and QEMU. The folder is outside the checkout.

dist=$PWD/target/dist
scratch=$(mktemp -d)
# Wine takes file names to be in the locale's encoding. Without its debugger, a program that crashes just fails.
export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES=winedbg.exe= LC_ALL=C.UTF-8
export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
trap 'wineserver --kill || true; wineserver --wait; rm -rf "$scratch"' EXIT

for archive in "$dist"/*.tar.gz; do tar -xzf "$archive" -C "$scratch"; done
unzip -q "$dist"/*.zip -d "$scratch"
for platform in linux-x86_64 linux-aarch64 windows-x86_64; do mv "$scratch"/bezkit-*-$platform "$scratch/$platform"; done

# Runs a program of the platform $1.
on() {
    case $1 in
    linux-x86_64) "${@:2}" ;;
    linux-aarch64) qemu-aarch64 "${@:2}" ;;
    windows-x86_64) timeout 900 wine "${@:2}" </dev/null ;;
    esac
}

mkdir "$WINEPREFIX"
wineserver --persistent
# Without the overrides, Wine would try to download its own Mono and Gecko.
WINEDLLOVERRIDES=mscoree,mshtml= on windows-x86_64 wineboot --init >/dev/null 2>&1
# Wine 8 lacks this part of Windows 10, from which Rust's standard library takes random numbers.
printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$scratch/random.def"
x86_64-w64-mingw32-gcc -shared "$scratch/random.def" -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
