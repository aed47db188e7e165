function state = pause(varargin)
% Nobody is there to press a key, and a rehearsal need not wait.
if nargout > 0, state = 'off'; end
end
