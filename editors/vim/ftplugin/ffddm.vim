if exists("b:did_ftplugin")
  finish
endif
let b:did_ftplugin = 1

" A name has any characters but white space and ( ) < > [ ] { } = ; : " ? |
setlocal iskeyword=33,35-39,42-57,64-90,92,94-122,126,161-255
setlocal comments=:;;;,:;;,:; commentstring=;\ %s matchpairs+=<:>
let b:undo_ftplugin = "setlocal iskeyword< comments< commentstring< matchpairs<"
