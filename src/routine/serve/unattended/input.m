function answer = input(varargin)
% Nobody is there to answer, which matters only if the answer is used.
if nargout > 0, error('it calls input, and a rehearsal has no keyboard; set that value in the code'); end
end
