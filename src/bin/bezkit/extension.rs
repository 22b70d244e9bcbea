//! Refusing the name of an output whose extension promises another format than the one that is written.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::output;

/// The extensions that stand for a format. Those that promise nothing, such as `txt`, `dat` and `out`, are not here.
const FORMATS: &[(&str, &str)] = &[
    ("STEP", "stp step p21"),
    ("IGES", "igs iges"),
    ("OBJ", "obj"),
    ("SVG", "svg"),
    ("JSON", "json"),
    ("a compressed file", "7z br bz2 gz gzip lz lz4 lzma rar tar tbz2 tgz txz xz z zip zst zstd"),
    ("a compressed file", "ifczip igesz igsz igz objz stepz stpxz stpz stz svgz wrz"),
    ("a CAD format", "3dm 3dmbak 3dxml asat asm bim brep brp catdrawing catpart catproduct catshape cgr dgn dlv dwf"),
    ("a CAD format", "dwfx dwg dwt dxb dxf easm eprt exp f3d f3z fcstd gh ghx iam idw ifc ifcxml ipt jt model neu"),
    ("a CAD format", "par prc prt psm pwd rfa rvt sab sat scad scdoc session skp sldasm slddrw sldprt smb smt stepx"),
    ("a CAD format", "stpnc stpx vda vdafs wire x_b x_t xas xbf xmt xmt_bin xmt_txt xpr"),
    ("a format for meshes and scenes", "3ds 3mf amf bdf blend c4d cgns dae e57 fbx glb gltf iv lwo ma max mb msh"),
    ("a format for meshes and scenes", "nas off ply stl u3d unv usd usda usdc usdz vrml vtk vtp vtu wrl x3d x3db"),
    ("a program for machine tools", "apt cls cnc eia gbr gco gcode hpgl mpf nc ncc ngc plt tap"),
    ("a format for pictures", "ai avif bmp cdr cgm emf eps gif heic ico jpeg jpg pdf png ppm ps psd tif tiff webp wmf"),
    ("a format for documents and tables", "csv doc docx htm html ods odt pptx rtf toml tsv xls xlsx xml yaml yml"),
    ("a binary data format", "h5 hdf5 mat npy npz parquet"),
];

/// Reads the name of an output that is written in one of `written`, which are spelled as in `FORMATS`.
pub fn suiting(written: &'static [&str]) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(move |path| {
        let extension = path.extension().unwrap_or_default();
        let promised = FORMATS.iter().find(|(_, known)| known.split(' ').any(|it| extension.eq_ignore_ascii_case(it)));
        match promised {
            Some((format, _)) if !written.contains(format) && !output::is_folder(&path) => Err(format!(
                "the extension .{} stands for {format}, but this output can only be {}",
                extension.display(),
                written.join(" or ")
            )),
            _ => Ok(path),
        }
    })
}
