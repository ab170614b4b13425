//! Tests of the analyzer through its public interface, a module for each language and feature.

mod harness;
mod rule_pages;
