function report = deck(path, varargin)
%IBSTAB.DECK  The critical time step of an IB2d or IBAMR deck, or of bare files.
%   IBSTAB.DECK(PATH) prints the report. PATH is an input file, its folder, or a .vertex file.
%
%   R = IBSTAB.DECK(PATH, NAME, VALUE, ...) returns a struct with a field for each column of
%   ibstab-predict, such as R.dt_critical, R.verdict and R.actions. A field that does not apply is
%   empty. The options are those of the program, with underscores for hyphens:
%
%       r = ibstab.deck('.', 'dt', 1e-4, 'scale', struct('target', 0.5));
%
%   See also IBSTAB.REHEARSE, IBSTAB.CRITICAL_STEP, IBSTAB.SHEET.
if nargin == 0, path = '.'; end
words = ibstab.internal.deck_words(path, varargin);
if nargout == 0
    ibstab.internal.show('ibstab-predict', words);
else
    report = ibstab.internal.ask('ibstab-predict', words);
end
end
