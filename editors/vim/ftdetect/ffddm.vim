autocmd BufNewFile,BufRead *.ffddm setfiletype ffddm
autocmd BufNewFile,BufRead *.tdl setfiletype tdl
autocmd BufNewFile,BufRead *.suite setfiletype ffddmsuite
