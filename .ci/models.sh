# Sourced by the steps that have Open CASCADE judge whole models. It makes the folder $scratch and builds the judge there.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

g++ -O1 -std=c++17 -w -I/usr/include/opencascade tools/occt_model.cpp -o "$scratch/occt_model" \
    -lTK{STEP,STEPBase,IGES,XSBase,STL,Mesh,TopAlgo,BRep,GeomBase,G3d,G2d,Math,ernel}

judge() { tools/check_model.py target/release/bezkit "$scratch/occt_model" "$@"; }

# Sets $files to the models of the corpus. The names come from the manifests, so that a missing file is noticed.
list_models() {
    local folder manifest names
    files=()
    for folder in "$corpus/cad" "$corpus/solids"; do
        manifest=$(tail -n +2 "$folder/MANIFEST.tsv" | cut -f 1)
        mapfile -t names <<<"$manifest"
        files+=("${names[@]/#/$folder/}")
    done
}
