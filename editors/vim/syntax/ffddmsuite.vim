" The suites of ffddmc test (docs/commands.md).
if exists("b:current_syntax")
  finish
endif

syntax match ffddmsuiteCount /^\s*\%(\d\+:\d\)\@!\%(\d\+\|inf\|?\)\s*[:：]/
syntax match ffddmsuiteStar /^\s*[*＊]/
syntax match ffddmsuiteComment /^\s*[#＃].*/ contains=@Spell

highlight default link ffddmsuiteCount Number
highlight default link ffddmsuiteStar Statement
highlight default link ffddmsuiteComment Comment

let b:current_syntax = "ffddmsuite"
