" Highlighting for Thetis models, since Vim and Neovim do not read TextMate grammars.
if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "thetis"

syntax keyword thetisStatement set param table var minimize maximize cover pack simplex require repair round improve
syntax keyword thetisKeyword sum in where and or not
syntax keyword thetisType optional undirected from binary real number text
syntax keyword thetisFunction abs
syntax keyword thetisNumber inf
syntax match thetisNumber /\v<\d+(\.\d+)?([eE][-+]?\d+)?/
syntax region thetisString start=/"/ skip=/\\./ end=/"\|$/
syntax match thetisComment /#.*/

highlight default link thetisStatement Statement
highlight default link thetisKeyword Keyword
highlight default link thetisType Type
highlight default link thetisFunction Function
highlight default link thetisNumber Number
highlight default link thetisString String
highlight default link thetisComment Comment
