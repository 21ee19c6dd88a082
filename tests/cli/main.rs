//! Tests of the `conelift` binary. They are one program, so that they are linked once.

mod cases;
mod centres;
mod components;
mod front_ends;
mod hpc;
mod invariants;
mod json;
mod latex;
mod make;
mod manual;
mod maps;
mod output;
mod saved_input;
mod scripts;
mod support;
mod systems;
mod syzygies;
mod text;
mod usage;
mod verify;
