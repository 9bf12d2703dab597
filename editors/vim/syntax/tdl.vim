" DELPH-IN's TDL (docs/tdl.md). Where two items begin at one place, the later one counts.
if exists("b:current_syntax")
  finish
endif

syntax case ignore
syntax iskeyword 42,43,45,48-57,63-90,92,95-123,125,126,161-255

syntax match tdlOperator /:[=+<]\|&\|\.\.\./
syntax match tdlKeyword /:\%(begin\|end\|include\|type\|instance\|status\)\>/
syntax match tdlName /\<\k\+\ze\s*:[=+<]/
syntax match tdlTag /#\k\+/
syntax region tdlStructure matchgroup=tdlOpening start=/\[/ end=/\]\|^\ze\k\+\s*:[=+]/
      \ contains=@tdlValue,tdlFeature
syntax region tdlList start=/</ end=/>\|^\ze\k\+\s*:[=+]/ contains=@tdlValue contained
syntax match tdlFeature /\%([[,]\_s*\)\@200<=\k\+\%(\.\k\+\)*/ contained
syntax match tdlAffix /%.*/
syntax match tdlPattern /\^\%([^$\\]\|\\.\)*\$/
syntax region tdlString start=/"/ skip=/\\./ end=/"/
syntax region tdlDocstring start=/"""/ skip=/\\./ end=/"""/ contains=@Spell
syntax match tdlComment /;.*/ contains=@Spell
syntax region tdlBlockComment start=/#|/ end=/|#/ contains=tdlBlockComment,@Spell
syntax cluster tdlValue contains=tdlOperator,tdlTag,tdlStructure,tdlList,tdlPattern,tdlString,tdlComment,tdlBlockComment
syntax sync match tdlSync grouphere NONE /^\k\+\s*:[=+]/
syntax sync minlines=300

highlight default link tdlKeyword PreProc
highlight default link tdlName Function
highlight default link tdlFeature Label
highlight default link tdlTag Identifier
highlight default link tdlOperator Operator
highlight default link tdlAffix Special
highlight default link tdlPattern String
highlight default link tdlString String
highlight default link tdlDocstring Comment
highlight default link tdlComment Comment
highlight default link tdlBlockComment Comment

let b:current_syntax = "tdl"
