package output

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

const noDescriptor = -1

// follow returns where a path's links end, whether or not a file is there, so that the links
// stay. If one of them names a descriptor of this process, it returns that too.
func follow(path string) (target string, descriptor int) {
	const mostLinks = 40 // as in Linux; a longer chain fails when it is opened
	for range mostLinks {
		folder, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(folder); err == nil && folder != "" {
			folder, path = resolved, filepath.Join(resolved, name)
		}
		if n, err := strconv.Atoi(name); err == nil && n >= 0 && listsDescriptors(folder) {
			return path, n
		}
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = next
		if folder != "" && !filepath.IsAbs(next) {
			path = folder + string(filepath.Separator) + next // Join would undo a ".." after a link
		}
	}
	return path, noDescriptor
}

func listsDescriptors(folder string) bool {
	return regexp.MustCompile(`^(/dev|/proc/` + strconv.Itoa(os.Getpid()) + `(/task/\d+)?)/fd$`).MatchString(folder)
}
