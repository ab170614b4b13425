//! Tests of the analyzer through its public interface, a module for each language and feature.

mod challenges;
mod gamelang;
mod gammaplex;
mod gemooy;
mod grawlix;
mod harness;
mod listing;
mod names;
mod omegaplex;
mod rename;
mod rule_pages;
mod stale_jumps;
mod traced;
