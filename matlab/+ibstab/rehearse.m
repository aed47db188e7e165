function report = rehearse(path, varargin)
%IBSTAB.REHEARSE  A time step that finishes an IB2d deck's whole run.
%   IBSTAB.REHEARSE(PATH) simulates the run in a fast solver, and prints the report.
%
%   R = IBSTAB.REHEARSE(PATH, NAME, VALUE, ...) returns a struct with a field for each column of
%   ibstab-solve, such as R.dt_suggested, R.doubts and R.actions. The options are those of the
%   program, with underscores for hyphens. The deck's own routines run only if you ask for that:
%
%       r = ibstab.rehearse('.', 'run_code', true, 'end_time', 0.5);
%
%   They run in Octave, unless you give 'interpreter', 'matlab'.
%
%   See also IBSTAB.DECK.
if nargin == 0, path = '.'; end
words = [{'rehearse'}, ibstab.internal.deck_words(path, varargin)];
if nargout == 0
    ibstab.internal.show('ibstab-solve', words);
else
    report = ibstab.internal.ask('ibstab-solve', words);
end
end
