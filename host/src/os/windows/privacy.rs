//! Folders and files that only this user can change, by their access lists.

use std::{
    ffi::c_void,
    fs::File,
    io,
    os::windows::{
        ffi::OsStrExt,
        fs::OpenOptionsExt,
        io::{AsRawHandle, FromRawHandle, OwnedHandle},
    },
    path::{self, Path},
    ptr, slice,
};

use windows_sys::Win32::{
    Foundation::{ERROR_SUCCESS, GENERIC_ALL, GENERIC_WRITE, LocalFree},
    Security::{
        ACCESS_ALLOWED_ACE, ACE_HEADER, ACL,
        Authorization::{
            ConvertSidToStringSidW, ConvertStringSecurityDescriptorToSecurityDescriptorW,
            GetSecurityInfo, SDDL_REVISION_1, SE_FILE_OBJECT,
        },
        DACL_SECURITY_INFORMATION, GetAce, GetTokenInformation, INHERIT_ONLY_ACE,
        OWNER_SECURITY_INFORMATION, PSID, SECURITY_ATTRIBUTES, TOKEN_QUERY, TOKEN_USER, TokenUser,
    },
    Storage::FileSystem::{
        CreateDirectoryW, DELETE, FILE_APPEND_DATA, FILE_DELETE_CHILD, FILE_FLAG_BACKUP_SEMANTICS,
        FILE_FLAG_OPEN_REPARSE_POINT, FILE_WRITE_DATA, WRITE_DAC, WRITE_OWNER,
    },
    System::Threading::{GetCurrentProcess, OpenProcessToken},
};

use super::succeeded;

/// The system and the administrators, who can write anywhere, and whoever owns the file.
const TRUSTED: [&str; 3] = ["S-1-5-18", "S-1-5-32-544", "S-1-3-4"];
const CHANGING: u32 = GENERIC_ALL
    | GENERIC_WRITE
    | FILE_WRITE_DATA
    | FILE_APPEND_DATA
    | FILE_DELETE_CHILD
    | DELETE
    | WRITE_DAC
    | WRITE_OWNER;
const ALLOWING_ENTRY: u8 = 0;
const DENYING_ENTRY: u8 = 1;

/// Memory that Windows allocated for us.
struct Local(*mut c_void);

impl Drop for Local {
    fn drop(&mut self) {
        // SAFETY: it is null or came from `LocalAlloc`, and is freed once.
        unsafe { LocalFree(self.0) };
    }
}

/// Its list inherits nothing, since a folder such as `C:\` lets every user write beneath it.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    let path = path::absolute(path)?;
    let Some((parent, name)) = path.parent().zip(path.file_name()).filter(|_| !path.is_dir())
    else {
        return path.metadata().map(drop);
    };
    create_private_folder(parent)?;
    // The canonical form has no limit on its length.
    let wide: Vec<u16> =
        parent.canonicalize()?.join(name).as_os_str().encode_wide().chain([0]).collect();
    let list = format!("D:P(A;OICI;FA;;;{})(A;OICI;FA;;;SY)\0", current_user()?);
    let (list, mut descriptor) = (Vec::from_iter(list.encode_utf16()), Local(ptr::null_mut()));
    // SAFETY: both texts end in a zero, and the descriptor outlives the attributes that point to it.
    let created = unsafe {
        succeeded(ConvertStringSecurityDescriptorToSecurityDescriptorW(
            list.as_ptr(),
            SDDL_REVISION_1,
            &mut descriptor.0,
            ptr::null_mut(),
        ))?;
        let attributes = SECURITY_ATTRIBUTES {
            nLength: size_of::<SECURITY_ATTRIBUTES>() as u32,
            lpSecurityDescriptor: descriptor.0,
            bInheritHandle: 0,
        };
        succeeded(CreateDirectoryW(wide.as_ptr(), &attributes))
    };
    // Another run may have been quicker.
    created.or_else(|error| if path.is_dir() { Ok(()) } else { Err(error) })
}

/// Whether it is a folder and no link, is this user's, and nobody else can write to it.
pub fn is_private_folder(path: &Path) -> bool {
    let flags = FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OPEN_REPARSE_POINT;
    File::options().read(true).custom_flags(flags).open(path).is_ok_and(|folder| {
        folder.metadata().is_ok_and(|metadata| metadata.is_dir()) && is_private(&folder)
    })
}

/// Whether it is a regular file, is this user's, and nobody else can write to it.
pub fn is_private_file(file: &File) -> bool {
    file.metadata().is_ok_and(|metadata| metadata.is_file()) && is_private(file)
}

fn is_private(file: &File) -> bool {
    current_user().ok().zip(writers(file)).is_some_and(|(user, writers)| {
        writers.iter().all(|writer| *writer == user || TRUSTED.contains(&writer.as_str()))
    })
}

/// The owner and all who may change it, or `None` if that cannot be told or is everyone.
fn writers(file: &File) -> Option<Vec<String>> {
    let (mut owner, mut list) = (ptr::null_mut(), ptr::null_mut::<ACL>());
    let mut descriptor = Local(ptr::null_mut());
    // SAFETY: the handle is open, and each pointer is null or can be written.
    let status = unsafe {
        GetSecurityInfo(
            file.as_raw_handle(),
            SE_FILE_OBJECT,
            OWNER_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION,
            &mut owner,
            ptr::null_mut(),
            &mut list,
            ptr::null_mut(),
            &mut descriptor.0,
        )
    };
    // A disk such as FAT keeps no lists.
    if status != ERROR_SUCCESS || owner.is_null() || list.is_null() {
        return None;
    }
    // SAFETY: the owner and the list point into the descriptor, which lives until the return. An
    // entry is read as an allowing one only after its header has said so.
    unsafe {
        let mut writers = vec![account_name(owner).ok()?];
        for index in 0..(*list).AceCount {
            let mut entry = ptr::null_mut();
            succeeded(GetAce(list, index.into(), &mut entry)).ok()?;
            let header = *entry.cast::<ACE_HEADER>();
            let entry = entry.cast::<ACCESS_ALLOWED_ACE>();
            match header.AceType {
                _ if u32::from(header.AceFlags) & INHERIT_ONLY_ACE != 0 => {}
                ALLOWING_ENTRY if (*entry).Mask & CHANGING != 0 => {
                    writers.push(account_name((&raw mut (*entry).SidStart).cast()).ok()?)
                }
                ALLOWING_ENTRY | DENYING_ENTRY => {}
                _ => return None,
            }
        }
        Some(writers)
    }
}

fn current_user() -> io::Result<String> {
    // Room for the structure and the longest identifier after it, aligned for both.
    let (mut token, mut buffer, mut length) = (ptr::null_mut(), [0_usize; 32], 0);
    // SAFETY: the token is owned only once it is open. The buffer has the size given, and on success
    // starts with a `TOKEN_USER` that points into it.
    unsafe {
        succeeded(OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &mut token))?;
        let token = OwnedHandle::from_raw_handle(token);
        succeeded(GetTokenInformation(
            token.as_raw_handle(),
            TokenUser,
            buffer.as_mut_ptr().cast(),
            size_of_val(&buffer) as u32,
            &mut length,
        ))?;
        account_name((*buffer.as_ptr().cast::<TOKEN_USER>()).User.Sid)
    }
}

/// As in `S-1-5-18`.
///
/// # Safety
///
/// `account` must point to a security identifier.
unsafe fn account_name(account: PSID) -> io::Result<String> {
    let mut text = ptr::null_mut();
    // SAFETY: on success, `text` ends in a zero and is ours to free.
    unsafe {
        succeeded(ConvertSidToStringSidW(account, &mut text))?;
        let _owned = Local(text.cast());
        let length = (0..).take_while(|&index| *text.add(index) != 0).count();
        Ok(String::from_utf16_lossy(slice::from_raw_parts(text, length)))
    }
}
