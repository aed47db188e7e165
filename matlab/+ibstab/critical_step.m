function limit = critical_step(X, force, varargin)
%IBSTAB.CRITICAL_STEP  The critical time step of your own force law, at the given positions.
%   R = IBSTAB.CRITICAL_STEP(X, FORCE, 'mesh_width', H) takes the points as the rows of X, in 2D or 3D,
%   and a function FORCE(X) that returns the force on each, shaped like X. These are the forces that
%   you spread, so they include any weight ds.
%
%   R.dt is the critical step and R.error an estimate of its relative error. R.point is the row that
%   limits it, and R.mode the shape that grows first. R.doubts has words for why a shorter step may
%   fail all the same. The other fields are the columns of ibstab-predict.
%
%   FORCE is called at least twice for each coordinate, so there may be at most 10,000 points. Where it
%   has a kink, as a slack cable or a contact has, the step is for the stiffer side.
%
%   IBSTAB.CRITICAL_STEP(X, J, ...), or IBSTAB.CRITICAL_STEP(X, [], 'jacobian', J, ...), takes the
%   sparse Jacobian dF(:)/dX(:) in its place, for any number of points. As in X(:), all x come before
%   all y.
%
%   The other options are 'periods' (in cells), 'origin', 'density', 'kernel', 'grid', 'scheme',
%   'predictor', 'new_velocity', 'implicit_viscosity', 'viscosity' and 'tolerance'.
%
%       r = ibstab.critical_step(X, @force, 'mesh_width', 1/64, 'periods', 64);
%
%   See also IBSTAB.DECK, IBSTAB.SHEET.
if ischar(force), varargin = [{force}, varargin]; force = []; end
[force, options] = ibstab.internal.take(varargin, 'jacobian', force);
[origin, options] = ibstab.internal.take(options, 'origin', 0);
width = ibstab.internal.take(options, 'mesh_width', 0);
if ~isnumeric(X) || ~isreal(X) || isempty(X) || ~ismatrix(X) || ~any(size(X, 2) == [2, 3]) || ~all(isfinite(X(:)))
    error('ibstab:invalid', 'X must have a row of 2 or 3 finite coordinates for each point');
end
if ~isnumeric(width) || ~isscalar(width) || ~(width > 0)
    error('ibstab:invalid', 'give one positive ''mesh_width''');
end
X = full(double(X));
[smooth, kinks] = ibstab.internal.stiffness(X, force, width);

[folder, cleanup] = ibstab.internal.scratch();  %#ok<ASGLU> it removes the folder when we return
write_files(fullfile(folder, 'force'), bsxfun(@minus, X, origin(:).'), smooth + kinks);
picture = fullfile(folder, 'mode.csv');
words = ibstab.internal.deck_words(fullfile(folder, 'force.vertex'), [options, {'mode', picture}]);
limit = ibstab.internal.ask('ibstab-predict', words, 'quiet');
limit = describe(limit, dlmread(picture, ',', 1, 3), smooth, kinks, size(X, 2));
end

% The file has each point's coordinates together.
function write_files(stem, X, K)
[points, dim] = size(X);
order = reshape(reshape(1:points * dim, points, dim).', 1, []);
[i, j, value] = find(K(order, order));
if isempty(value), error('ibstab:invalid', 'the force does not change as the points move, so no step is critical'); end
file = fopen([stem, '.vertex'], 'w');
fprintf(file, '%d\n', points);
fprintf(file, [repmat('%.17g ', 1, dim), '\n'], X.');
fclose(file);
file = fopen([stem, '.mtx'], 'w');
fprintf(file, '%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n', numel(X), numel(X), numel(value));
fprintf(file, '%d %d %.17g\n', [i, j, value].');
fclose(file);
end

function limit = describe(limit, mode, smooth, kinks, dim)
limit.dt = limit.dt_critical;
limit.mode = mode(:, 1:dim);
[~, limit.point] = max(sum(limit.mode .^ 2, 2));
limit.error = limit.dt_error;
doubts = strsplit(limit.doubts, ' ');
if ~isempty(limit.dt_start), doubts = union(doubts, {'start'}); end
if nnz(kinks) > 0
    x = limit.mode(:);
    limit.error = limit.error + full(sqrt(1 + abs((x.' * kinks * x) / (x.' * smooth * x)))) - 1;
    doubts{end + 1} = 'kink';
end
limit.doubts = strtrim(strjoin(doubts, ' '));
limit = rmfield(limit, {'path', 'limiting_file', 'limiting_line', 'limiting_vertex', 'vertex_file', 'actions'});
end
