function varargout = textscan(source, varargin)
% MATLAB pads a short first line with NaN, and IB2d's files start with one. Octave does not.
reads_all = nargin == 2 || (nargin > 2 && ischar(varargin{2}));
if isnumeric(source) && reads_all && ~isempty(regexp(varargin{1}, '^(\s*%[fn]\s*)+$', 'once'))
    text = fread(source, Inf, '*char').';
    [line, rest] = strtok(text, "\r\n");
    missing = sum(varargin{1} == '%') - numel(regexp(line, '[^\s,;]+'));
    source = [line, repmat(' NaN', 1, missing), rest];
end
[varargout{1:max(1, nargout)}] = builtin('textscan', source, varargin{:});
end
