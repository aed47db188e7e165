function [folder, cleanup] = scratch()
%SCRATCH  A new temporary folder for plain files, which goes when CLEANUP does.
folder = tempname();
[is_made, reason] = mkdir(folder);
if ~is_made, error('ibstab:failed', 'cannot make the folder %s: %s', folder, reason); end
cleanup = onCleanup(@() remove(folder));
end

function remove(folder)
if exist('OCTAVE_VERSION', 'builtin'), confirm_recursive_rmdir(false, 'local'); end
[~] = rmdir(folder, 's');
end
