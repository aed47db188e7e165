function varargout = textscan(source, varargin)
% MATLAB pads a short line with NaN. IB2d's files start with one, and may leave out their last
% column. Octave would take the missing numbers from the next line.
reads_all = nargin == 2 || (nargin > 2 && ischar(varargin{2}));
if isnumeric(source) && reads_all && ~isempty(regexp(varargin{1}, '^(\s*%[fn]\s*)+$', 'once'))
    source = fread(source, Inf, '*char').';
    wanted = sum(varargin{1} == '%');
    for given = 1:wanted - 1
        short = sprintf('^((?:[ \\t,;]*+[^\\s,;]++){%d})[ \\t\\r]*$', given);
        source = regexprep(source, short, ['$1', repmat(' NaN', 1, wanted - given)], 'lineanchors');
    end
end
[varargout{1:max(1, nargout)}] = builtin('textscan', source, varargin{:});
end
