"""An algorithm in any language: a program that answers what one node shows. docs/protocol.md."""
