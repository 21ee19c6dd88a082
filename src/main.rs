//! The `conelift` command.

fn main() -> std::process::ExitCode {
    conelift::run_command_line()
}
