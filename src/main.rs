//! The `plastron` program.

fn main() -> std::process::ExitCode {
    plastron::run_command_line()
}
