//! What cargo cannot work out by itself.

fn main() {
    // The window holds these folders whole, so a new file in one is a change too.
    println!("cargo::rerun-if-changed=samples");
    println!("cargo::rerun-if-changed=docs");
}
