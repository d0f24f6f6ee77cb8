//! What cargo cannot work out by itself.

fn main() {
    // The window holds these folders whole, so a new file in one is a change too.
    println!("cargo::rerun-if-changed=samples");
    println!("cargo::rerun-if-changed=docs");
    // Parsing at the nesting limit can take more than the megabyte that Windows gives the main thread.
    if std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|toolchain| toolchain == "msvc") {
        println!("cargo::rustc-link-arg-bins=/STACK:{}", 8 << 20);
    }
    #[cfg(windows)]
    add_windows_icon();
}

#[cfg(windows)]
fn add_windows_icon() {
    const ICON: &str = "packaging/windows/plastron.ico";
    println!("cargo::rerun-if-changed={ICON}");
    let mut resource = winresource::WindowsResource::new();
    resource.set_icon(ICON).set("ProductName", "Plastron").set("FileDescription", "Plastron");
    // It takes a resource compiler, which is no reason to fail a build.
    if let Err(error) = resource.compile() {
        println!("cargo::warning=the executable will have no icon: {error}");
    }
}
