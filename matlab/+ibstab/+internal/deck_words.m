function list = deck_words(path, options)
%DECK_WORDS  The command "deck" with its options and its path, as the words of a command line.
list = [{'deck'}, ibstab.internal.words(options), {'--', ibstab.internal.unix_path(path)}];
end
