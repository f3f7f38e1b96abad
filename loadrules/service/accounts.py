"""Users, their passwords and their credentials."""

import hashlib
import secrets
from datetime import timedelta
from functools import cache
from typing import Annotated, NamedTuple

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from pydantic import AfterValidator
from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from loadrules.core.errors import BadValueError, InputError
from loadrules.core.models import Code, Flag, Model, Text
from loadrules.service.records import Credential, CredentialKind, Organization, Role, User, now
from loadrules.service.refusals import conflict, forbidden, not_found
from loadrules.service.store import audit

FIRST_ADMINISTRATOR = "admin"
LONGEST_NAME = 200
_SHORTEST_PASSWORD = 12
_LONGEST_PASSWORD = 256
_LIFETIMES: dict[CredentialKind, timedelta] = {"cookie": timedelta(hours=12), "link": timedelta(days=3)}
"""A token has none: it lasts until it is revoked."""
_hasher = PasswordHasher()


def _check_name(text: str) -> str:
    if not text or len(text) > LONGEST_NAME or not text.isprintable():
        raise BadValueError("It is blank, too long, or more than one line.", f"Give up to {LONGEST_NAME} characters.")
    return text


Name = Annotated[Text, AfterValidator(_check_name)]
"""One short line of text."""


class NewUser(Model):
    name: Name
    """The name that they will sign in with."""
    organization: Name
    """Their organization. It is created if it is new."""
    role: Annotated[Role, Code]


class UserChange(Model):
    role: Annotated[Role, Code] | None = None
    active: Flag | None = None
    reset: Flag = False
    """Revoke the user's password and credentials, and give a link to set a new password."""


class Invitation(NamedTuple):
    """A new user, and the secret of the link at which they choose a password."""

    user: User
    link_secret: str


def require_role(user: User, role: Role) -> None:
    if not user.has_role(role):
        raise forbidden(f"This needs the role of {role}.", "Ask someone who has it.")


# Users and organizations


def find_user(session: Session, name: str) -> User | None:
    if not name.isprintable():  # no user has such a name, and PostgreSQL cannot even search for a NUL
        return None
    return session.scalar(select(User).where(User.name == name.strip().lower()))


def user_with_id(session: Session, user_id: str) -> User:
    user = session.get(User, user_id) if user_id.isalnum() else None
    if not user:
        raise not_found("user")
    return user


def all_users(session: Session) -> list[User]:
    return list(session.scalars(select(User).order_by(User.name)))


def find_organization(session: Session, name: str) -> Organization | None:
    """The organization with this name, in capitals or not."""
    return session.scalar(select(Organization).where(func.lower(Organization.name) == func.lower(name)))


def add_user(session: Session, new_user: NewUser, *, by: str) -> Invitation:
    """Add a user who has no password yet. `by` is named in the audit log."""
    if find_user(session, new_user.name):
        raise conflict("That name is taken.", "Choose another.")
    organization = find_organization(session, new_user.organization) or Organization(name=new_user.organization)
    user = User(name=new_user.name.lower(), role=new_user.role, organization=organization)
    session.add(user)
    session.flush()  # gives the user the id that the link needs
    audit(session, by, "added a user", detail=f"{user.name}, {user.role} of {organization.name}")
    return Invitation(user, new_credential(session, user, "link"))


def change_user(session: Session, user: User, change: UserChange, *, by: str) -> str | None:
    """Change a user's role or access. After a reset, return the secret of their new link."""
    is_last_administrator = _lock_administrators(session) == [user.id]
    stops_administering = change.active is False or change.role not in (None, "administrator")
    if is_last_administrator and stops_administering:
        raise conflict("That is the last administrator.", "Make another one first.")

    if change.role is not None:
        user.role = change.role
    if change.active is not None:
        user.active = change.active
    changed_fields = change.model_dump(exclude_defaults=True, warnings=False)
    audit(session, by, "changed a user", detail=f"{user.name}: {changed_fields}")

    if change.reset or not user.active:
        session.execute(delete(Credential).where(Credential.user_id == user.id))
    if change.reset:
        user.password_hash = None
        return new_credential(session, user, "link")
    return None


def _lock_administrators(session: Session) -> list[str]:
    """The active administrators' ids. The lock stops two of them from demoting each other at the same moment."""
    query = select(User.id).where(User.role == "administrator", User.active).order_by(User.id)
    return list(session.scalars(query.with_for_update()))


def invite_first_administrator(session: Session) -> str | None:
    """While nobody has chosen a password, return the secret of a fresh link for the first administrator."""
    someone_has_a_password = session.scalar(select(User.id).where(User.password_hash.is_not(None)).limit(1))
    if someone_has_a_password:
        return None

    administrator = find_user(session, FIRST_ADMINISTRATOR)
    if not administrator:
        new_user = NewUser(name=FIRST_ADMINISTRATOR, organization="Staff", role="administrator")
        return add_user(session, new_user, by="the service").link_secret
    session.execute(delete(Credential).where(Credential.user_id == administrator.id, Credential.kind == "link"))
    return new_credential(session, administrator, "link")


# Passwords


def is_right_password(user: User | None, password: str) -> bool:
    """Whether the password signs this user in. It takes as long with no user, so that timing reveals no names."""
    password_hash = user.password_hash if user and user.password_hash else _decoy_hash()
    try:
        _hasher.verify(password_hash, password.encode(errors="replace"))
    except VerificationError:
        return False
    return user is not None and user.active


@cache
def _decoy_hash() -> str:
    """The hash of a password that nobody knows."""
    return _hasher.hash(secrets.token_hex())


def set_password(session: Session, user: User, password: str) -> None:
    """Set a password, sign the user out of every browser, and use up any link. API tokens stay."""
    if not _SHORTEST_PASSWORD <= len(password) <= _LONGEST_PASSWORD:
        fix = f"Use {_SHORTEST_PASSWORD} to {_LONGEST_PASSWORD} characters."
        raise InputError.at("password", "It is too short or too long.", fix)
    user.password_hash = _hasher.hash(password.encode(errors="replace"))
    session.execute(delete(Credential).where(Credential.user_id == user.id, Credential.kind != "token"))
    audit(session, user.name, "set a password")


# Tokens, cookies and links


def new_credential(session: Session, user: User, kind: CredentialKind, label: str = "") -> str:
    """Make a credential and return its secret, which cannot be shown again. Expired ones are cleared away."""
    session.execute(delete(Credential).where(Credential.expires_at < now()))
    secret = secrets.token_urlsafe(32)
    expires_at = now() + _LIFETIMES[kind] if kind in _LIFETIMES else None
    session.add(Credential(user_id=user.id, kind=kind, digest=_digest(secret), label=label, expires_at=expires_at))
    return secret


def valid_credential(session: Session, kind: CredentialKind, secret: str) -> Credential | None:
    """The credential that has this secret, unless it has expired or its user is disabled."""
    query = select(Credential).where(Credential.digest == _digest(secret), Credential.kind == kind)
    credential = session.scalar(query)
    if not credential or not credential.user.active:
        return None
    if credential.expires_at and credential.expires_at < now():
        return None
    return credential


def _digest(secret: str) -> str:
    """A secret is long and random, so it needs no slow hash as a password does."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def tokens_of(session: Session, user: User) -> list[Credential]:
    query = select(Credential).where(Credential.user_id == user.id, Credential.kind == "token")
    return list(session.scalars(query.order_by(Credential.created_at)))


def new_token(session: Session, user: User, label: str) -> str:
    audit(session, user.name, "made a token", detail=label)
    return new_credential(session, user, "token", label)


def revoke_token(session: Session, user: User, token_id: str) -> None:
    for token in tokens_of(session, user):
        if token.id == token_id:
            session.delete(token)
            audit(session, user.name, "revoked a token", detail=token.label)
            return
    raise not_found("token")
