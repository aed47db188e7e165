function keyboard(varargin)
% Nobody is there to debug, so the routine carries on.
end
