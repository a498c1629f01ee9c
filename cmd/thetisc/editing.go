package main

// editingCommands are the commands that work on a model's text.
type editingCommands struct{}
