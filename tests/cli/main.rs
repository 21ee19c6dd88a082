//! Tests of the `conelift` binary. They are one program, so that they are linked once.

mod cases;
mod front_ends;
mod hpc;
mod json;
mod latex;
mod make;
mod output;
mod paper;
mod scripts;
mod support;
mod systems;
mod text;
mod usage;
mod verify;
