//! What cargo cannot work out by itself.

fn main() {
    // The window holds these folders whole, so a new file in one is a change too.
    println!("cargo::rerun-if-changed=samples");
    println!("cargo::rerun-if-changed=docs");
    // This script runs on the system that builds, which need not be the one that is built for.
    if is_target("OS", "windows") {
        deepen_main_stack();
        add_icon_and_version();
    }
}

fn is_target(key: &str, value: &str) -> bool {
    std::env::var(format!("CARGO_CFG_TARGET_{key}")).is_ok_and(|own| own == value)
}

/// The window must stay on the main thread, to which Windows gives less than other systems.
fn deepen_main_stack() {
    let flag = if is_target("ENV", "msvc") { "/STACK:" } else { "-Wl,--stack," };
    println!("cargo::rustc-link-arg-bins={flag}{}", 8 << 20);
}

fn add_icon_and_version() {
    const ICON: &str = "packaging/windows/plastron.ico";
    println!("cargo::rerun-if-changed={ICON}");
    let mut resource = winresource::WindowsResource::new();
    resource.set_icon(ICON).set("ProductName", "Plastron").set("FileDescription", "Plastron");
    // It takes a resource compiler, which is no reason to fail a build.
    if let Err(error) = resource.compile() {
        println!("cargo::warning=the executable will have no icon: {error}");
    }
}
