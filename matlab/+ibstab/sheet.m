function [dt, report] = sheet(cells, varargin)
%IBSTAB.SHEET  The critical time step of a flat periodic sheet, as in Hua and Peskin's paper.
%   IBSTAB.SHEET(N, NAME, VALUE, ...) prints the report for a grid of N cells along each axis.
%   DT = IBSTAB.SHEET(...) returns the step, and [DT, R] = IBSTAB.SHEET(...) all columns too.
%
%   The force per unit area is set by 'tether', 'tension', 'bending' and 'damping'. The other options
%   are 'points_per_cell', 'dim', 'length', 'density', 'kernel', 'grid', 'shift', 'dt', 'scheme',
%   'predictor', 'new_velocity', 'implicit_viscosity' and 'viscosity'.
%
%       dt = ibstab.sheet(32, 'points_per_cell', 2, 'tether', 8e4);
%
%   See also IBSTAB.CRITICAL_STEP.
[stiffness, options] = ibstab.internal.take(varargin, 'tension', 0);
command = 'membrane';
if isequal(stiffness, 0)
    [stiffness, options] = ibstab.internal.take(options, 'tether', 0);
    command = 'target';
end
words = [{command}, ibstab.internal.words([{'cells', cells, 'K', stiffness}, options])];
if nargout == 0
    ibstab.internal.show('ibstab-predict', words);
else
    report = ibstab.internal.ask('ibstab-predict', words);
    dt = [report.dt_critical];
end
end
