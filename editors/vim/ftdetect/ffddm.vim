autocmd BufNewFile,BufRead *.ffddm setfiletype ffddm
autocmd BufNewFile,BufRead *.tdl,*.mtr setfiletype tdl
autocmd BufNewFile,BufRead *.suite setfiletype ffddmsuite
