function path = unix_path(path)
%UNIX_PATH  A path as the programs see it. On Windows they run in WSL, which has drive C as /mnt/c.
if ~ischar(path) && ~isa(path, 'string'), error('ibstab:invalid', 'a path must be text'); end
path = char(path);
if ~ispc(), return; end
path = regexprep(strrep(path, '\', '/'), '^//wsl(\$|\.localhost)/[^/]+', '', 'ignorecase');
if ~isempty(regexp(path, '^[A-Za-z]:/', 'once')), path = ['/mnt/', lower(path(1)), path(3:end)]; end
end
