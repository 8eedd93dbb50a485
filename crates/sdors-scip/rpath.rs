//! The build script of every crate that links SCIP: it tells binaries, tests and benches where SCIP is.

fn main() {
    let Ok(libdir) = std::env::var("DEP_SCIP_LIBDIR") else { return };
    println!("cargo::metadata=libdir={libdir}");
    println!("cargo::rerun-if-env-changed=SDORS_RPATH");
    if std::env::var_os("CARGO_CFG_UNIX").is_some() {
        // The release archive sets `$ORIGIN/../lib` here, to carry SCIP with it.
        println!("cargo::rustc-link-arg=-Wl,-rpath,{}", std::env::var("SDORS_RPATH").unwrap_or(libdir));
    }
}
