" FF-DDM (docs/language.md). Where two items begin at one place, the later one counts.
if exists("b:current_syntax")
  finish
endif

syntax case ignore
syntax iskeyword 33,35-39,42-57,64-90,92,94-122,126,161-255

syntax match ffddmCall /\%((\s*\)\@8<=\k\+\>\%(\s*!\?=\|\s\+->\|\s*)\)\@!/
syntax match ffddmFeature /\<\k\+\ze:/
syntax match ffddmType /\%(\[\s*\)\@8<=\k\+\>:\@!/
syntax match ffddmLocal /?\k\+\|\<_\>/
syntax match ffddmOperator /!\?=\|[<=]=\|\<->\>\||/
syntax region ffddmPath matchgroup=ffddmBracket start=/<=\@!/ end=/>\|$/ oneline
      \ contains=ffddmVariable,ffddmLocal
syntax match ffddmVariable /\%(<\s*\)\@8<=\k\+/ contained
syntax match ffddmKeyword /\%((\s*\)\@8<=\%(or\|and\|list\|include\)\>/
syntax match ffddmForm /\%((\s*\)\@8<=def\%(start\|token\)\>/
syntax match ffddmForm
      \ /\%((\s*\)\@8<=def\%(type\|constraint\|rule\|word\|lexrule\|letters\|irregular\|ddmacro\|setting\)\>/
      \ nextgroup=ffddmName,ffddmNames skipwhite skipnl
syntax match ffddmName /[^][ \t()<>{}=;:"?|]\+/ contained nextgroup=ffddmHeader skipwhite
syntax region ffddmNames matchgroup=ffddmBracket start=/(/ end=/)/ contained
      \ contains=ffddmString,ffddmComment nextgroup=ffddmHeader skipwhite skipnl
syntax region ffddmHeader matchgroup=ffddmBracket start=/(/ end=/)/ contained
      \ contains=ffddmString,ffddmOperator,ffddmComment
syntax match ffddmOption /:\%(isa\|head\|relation\|prefix\|suffix\|every-pair\|unknown\|weight\|without\)\>/
syntax region ffddmString start=/"/ skip=/\\./ end=/"/ contains=ffddmEscape
syntax match ffddmEscape /\\["\\nrt]/ contained
syntax match ffddmComment /;.*/ contains=@Spell
syntax region ffddmBlockComment start=/#|/ end=/|#/ contains=ffddmBlockComment,@Spell
syntax sync minlines=300

highlight default link ffddmForm Statement
highlight default link ffddmKeyword Statement
highlight default link ffddmOption PreProc
highlight default link ffddmName Function
highlight default link ffddmNames Function
highlight default link ffddmCall Macro
highlight default link ffddmType Type
highlight default link ffddmFeature Label
highlight default link ffddmPath Label
highlight default link ffddmHeader Identifier
highlight default link ffddmVariable Identifier
highlight default link ffddmLocal Identifier
highlight default link ffddmOperator Operator
highlight default link ffddmString String
highlight default link ffddmEscape SpecialChar
highlight default link ffddmComment Comment
highlight default link ffddmBlockComment Comment

let b:current_syntax = "ffddm"
